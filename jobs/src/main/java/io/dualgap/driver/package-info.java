/** What the driver does for every solving job: it opens the checkpoint, runs each method, and keeps the best. */
@Internal
package io.dualgap.driver;

import io.dualgap.methods.Internal;
