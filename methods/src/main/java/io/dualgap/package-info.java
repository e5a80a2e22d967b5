/** The part of the API that every job shares: settings, summaries and the error for bad input. */
package io.dualgap;
