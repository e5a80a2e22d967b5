/**
 * What a Newton step in extended precision proves of a point: a dual point that needs no penalty, and each
 * coefficient's distance from the optimum. Also the Newton method that takes those steps.
 */
@Internal
package io.dualgap.methods.audit;

import io.dualgap.methods.Internal;
