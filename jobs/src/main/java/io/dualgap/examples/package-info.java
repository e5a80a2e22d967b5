/**
 * Labelled rows from LIBSVM files, tables and Datasets, parsed on the executors into primitive batches.
 * {@link io.dualgap.examples.Examples} is the API. Column 0 of every batch is kept for an intercept.
 */
package io.dualgap.examples;
