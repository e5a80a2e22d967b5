/** A table's numbers, parsed once on the executors and cached with the place of each. */
@Internal
package io.dualgap.formats.cells;

import io.dualgap.methods.Internal;
