/** The {@code route} job: the link loads and node totals that a traffic matrix causes. */
package io.dualgap.route;
