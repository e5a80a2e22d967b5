/** The public way to run any method on a function of one's own. It needs no Spark. */
package io.dualgap.methods.minimize;
