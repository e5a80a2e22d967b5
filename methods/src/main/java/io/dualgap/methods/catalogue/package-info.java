/** Every method by name, with what it needs of a problem. */
@Internal
package io.dualgap.methods.catalogue;

import io.dualgap.methods.Internal;
