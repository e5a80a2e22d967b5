/** Graphs, their shortest paths, and the routes to one destination as a sweep that stands for columns of A. */
@Internal
package io.dualgap.traffic.graph;

import io.dualgap.methods.Internal;
