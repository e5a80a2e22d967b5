/** The times in a table, put in order as slots, through time zones and daylight saving. */
@Internal
package io.dualgap.formats.time;

import io.dualgap.methods.Internal;
