/** The jobs on road networks: their input, their steps and their output. */
@Internal
package io.dualgap.assign;

import io.dualgap.methods.Internal;
