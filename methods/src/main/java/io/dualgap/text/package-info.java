/** Users' own text: their ids, choices, units and clocks, and how messages show text and numbers. */
@Internal
package io.dualgap.text;

import io.dualgap.methods.Internal;
