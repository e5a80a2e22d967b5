/** Matrix Market. */
@Internal
package io.dualgap.formats.market;

import io.dualgap.methods.Internal;
