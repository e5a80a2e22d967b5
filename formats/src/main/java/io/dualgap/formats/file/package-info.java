/** Files as people save them: found, unpacked and decoded into lines, words and numbers, within limits. */
@Internal
package io.dualgap.formats.file;

import io.dualgap.methods.Internal;
