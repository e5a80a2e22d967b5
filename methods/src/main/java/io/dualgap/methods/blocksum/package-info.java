/**
 * Sums that are known by their gradients alone, a block of summands at a time: the dual of an estimate, and a caller's
 * own.
 */
@Internal
package io.dualgap.methods.blocksum;

import io.dualgap.methods.Internal;
