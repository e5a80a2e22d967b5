/** The libraries of network instances: SNDlib, REPETITA and TNTP. */
@Internal
package io.dualgap.formats.instances;

import io.dualgap.methods.Internal;
