/** What every solving job writes about itself: {@code summary.json}, {@code trace.csv} and {@code report.html}. */
@Internal
package io.dualgap.report;

import io.dualgap.methods.Internal;
