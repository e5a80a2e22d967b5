/** Methods that move along one random coordinate or direction at a time. */
@Internal
package io.dualgap.methods.random;

import io.dualgap.methods.Internal;
