/** The steps from parsed examples to the blocks of a finite sum. */
@Internal
package io.dualgap.fit.design;

import io.dualgap.methods.Internal;
