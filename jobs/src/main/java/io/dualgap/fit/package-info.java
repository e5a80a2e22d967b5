/** The {@code fit} and {@code predict} jobs: regularised linear models. Start at {@link io.dualgap.fit.Fitter}. */
package io.dualgap.fit;
