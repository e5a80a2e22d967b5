/** The {@code generate} job: synthetic inputs of any size, computed from a seed and streamed. */
@Internal
package io.dualgap.generate;

import io.dualgap.methods.Internal;
