/** Methods for few variables, which cut away where the minimum cannot be. */
@Internal
package io.dualgap.methods.cutting;

import io.dualgap.methods.Internal;
