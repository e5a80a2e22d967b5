/** Subgradient methods, and the adaptive steps that grew from them. */
@Internal
package io.dualgap.methods.nonsmooth;

import io.dualgap.methods.Internal;
