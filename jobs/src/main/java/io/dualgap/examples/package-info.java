/**
 * Labelled rows from LIBSVM files, tables and Datasets, parsed on the executors into primitive parts.
 * {@link io.dualgap.examples.Examples} is the API. Column 0 of every part is kept for an intercept.
 */
package io.dualgap.examples;
