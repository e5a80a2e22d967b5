package io.dualgap.methods;

import java.util.Locale;

/**
 * How a solve ended.
 *
 * @param best the iterate with the smallest certified error
 * @param reason why the solve stopped
 * @param tolerance what the certificate had to meet
 */
@Internal
public record Solution(Status status, Iterate best, String reason, double tolerance) {
    /** The reason, with the measured value against its threshold. */
    public String message() {
        Certificate certificate = best.certificate();
        String residual = certificate.relativeResidual() == 0
                ? ""
                : String.format(Locale.ROOT, " and residual %.2e", certificate.relativeResidual());
        String single = singly("one constraint", certificate.constraintError())
                + singly("one coefficient", certificate.coefficients().error());
        return String.format(
                Locale.ROOT,
                "%s: relative gap %.2e%s against tolerance %.2e%s",
                reason,
                certificate.relativeGap(),
                residual,
                tolerance,
                single);
    }

    private String singly(String part, double error) {
        return error * error <= tolerance
                ? ""
                : String.format(
                        Locale.ROOT,
                        ", and %s is off by %.2e of its own scale against %.2e",
                        part,
                        error,
                        Math.sqrt(tolerance));
    }
}
