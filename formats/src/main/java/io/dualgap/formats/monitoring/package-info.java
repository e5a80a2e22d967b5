/** The exports of RRDtool and MRTG. */
@Internal
package io.dualgap.formats.monitoring;

import io.dualgap.methods.Internal;
