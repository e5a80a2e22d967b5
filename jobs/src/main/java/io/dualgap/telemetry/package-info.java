/** Tables of rates or counters, in any tool's layout, made into one reading for each row and slot. */
@Internal
package io.dualgap.telemetry;

import io.dualgap.methods.Internal;
