/** The mathematics of road networks over shards of origins: equilibria, trip distribution and fits to counts. */
@Internal
package io.dualgap.roads;

import io.dualgap.methods.Internal;
