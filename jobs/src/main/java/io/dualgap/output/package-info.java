/** Writing, for every job: results go out whole or not at all, and users' text stays text. */
@Internal
package io.dualgap.output;

import io.dualgap.methods.Internal;
