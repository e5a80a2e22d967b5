/** The command line: a thin layer over each job's Java API. Its options and exit statuses are the contract. */
@Internal
package io.dualgap.cli;

import io.dualgap.methods.Internal;
