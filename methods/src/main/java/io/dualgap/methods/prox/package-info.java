/** The simple part of a problem: sets and terms with a cheap proximal step, and the geometries of that step. */
@Internal
package io.dualgap.methods.prox;

import io.dualgap.methods.Internal;
