/** {@code fit} as Spark ML stages, for {@code Pipeline} and {@code CrossValidator}. */
package io.dualgap.ml;
