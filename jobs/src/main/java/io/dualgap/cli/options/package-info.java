/** The groups of options that commands share. */
@Internal
package io.dualgap.cli.options;

import io.dualgap.methods.Internal;
