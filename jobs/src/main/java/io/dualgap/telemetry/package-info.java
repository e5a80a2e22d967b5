/** Readings as they really come: counters, gaps, noise and wild values, made into a series that can be fitted. */
@Internal
package io.dualgap.telemetry;

import io.dualgap.methods.Internal;
