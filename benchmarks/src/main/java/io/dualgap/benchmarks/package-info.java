/**
 * dualgap beside its peers. Each suite prints a table of {@code docs/benchmarks.md}; {@code scripts/benchmark} runs
 * them.
 */
@Internal
package io.dualgap.benchmarks;

import io.dualgap.methods.Internal;
