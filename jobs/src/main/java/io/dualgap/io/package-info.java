/**
 * Reading and writing, for every job: files as people save them come in as tables with located errors, and results go
 * out whole or not at all.
 */
@Internal
package io.dualgap.io;

import io.dualgap.methods.Internal;
