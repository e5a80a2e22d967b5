/**
 * The one solve loop, and the vocabulary that problems and methods share: certificates, iterates, limits, statuses and
 * the trace. Nothing in this module knows about Spark.
 */
package io.dualgap.methods;
