/** First-order methods for smooth and composite problems, as the textbooks state them, and their step rules. */
@Internal
package io.dualgap.methods.gradient;

import io.dualgap.methods.Internal;
