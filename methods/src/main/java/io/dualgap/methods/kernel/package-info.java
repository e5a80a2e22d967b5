/** Inner loops on plain arrays, shaped for the compiler. Each gives the same bits on every machine. */
@Internal
package io.dualgap.methods.kernel;

import io.dualgap.methods.Internal;
