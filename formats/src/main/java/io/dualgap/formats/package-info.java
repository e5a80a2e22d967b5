/** Where every read begins: {@link io.dualgap.formats.Input} tells a file's format and opens its reader. */
@Internal
package io.dualgap.formats;

import io.dualgap.methods.Internal;
