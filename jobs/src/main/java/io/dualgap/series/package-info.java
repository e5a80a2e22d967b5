/** Series of readings and of earlier matrices, made ready for an estimate. */
@Internal
package io.dualgap.series;

import io.dualgap.methods.Internal;
