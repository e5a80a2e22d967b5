/** Readings on the executors, screened slot by slot and searched for changes of routing. */
@Internal
package io.dualgap.series;

import io.dualgap.methods.Internal;
