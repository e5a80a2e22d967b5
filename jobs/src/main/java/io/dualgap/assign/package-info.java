/** The jobs on road networks: their input, their steps and their output. The mathematics is in {@code roads}. */
@Internal
package io.dualgap.assign;

import io.dualgap.methods.Internal;
