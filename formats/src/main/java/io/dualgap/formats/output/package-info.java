/** Result folders: they go out whole or not at all, and users' text stays text. */
@Internal
package io.dualgap.formats.output;

import io.dualgap.methods.Internal;
