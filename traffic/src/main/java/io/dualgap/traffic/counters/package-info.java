/** Octet counters: the rates that their polls show, through wraps, resets and lost polls. */
@Internal
package io.dualgap.traffic.counters;

import io.dualgap.methods.Internal;
