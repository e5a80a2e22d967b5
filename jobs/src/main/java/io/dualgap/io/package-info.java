/** Reading, for every job: files as people save them come in as tables, with located errors and within limits. */
@Internal
package io.dualgap.io;

import io.dualgap.methods.Internal;
