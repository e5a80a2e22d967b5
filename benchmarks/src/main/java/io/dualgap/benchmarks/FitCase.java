package io.dualgap.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A logistic or multinomial problem with an intercept, which every peer can pose. */
record FitCase(String name, Path data, boolean multinomial, double l2, double l1) {
    static final String SPARSE = "examples --rows 500000 --features 100000 --nonzeros 60";
    static final String SPARSE_ILL = SPARSE + " --condition 100 --correlation 0.9";
    static final List<String> BESIDE_PEERS =
            List.of("a9a-l2", "a9a-l1", "a9a-both", "phishing", "news20", "sparse-well", "sparse-ill", "dense");
    static final List<String> WIDE = List.of("news20", "sparse-well", "sparse-ill", "text", "counts");

    /** The wanted cases, or the usual ones if none is named. Only their data is generated. */
    static List<FitCase> named(List<String> wanted, List<String> usual) throws IOException, InterruptedException {
        List<FitCase> cases = new ArrayList<>();
        for (String name : wanted.isEmpty() ? usual : wanted) {
            cases.add(named(name));
        }
        return cases;
    }

    static FitCase named(String name) throws IOException, InterruptedException {
        return switch (name) {
            case "a9a-l2" -> new FitCase(name, Bench.reference("examples/a9a"), false, 3e-5, 0);
            case "a9a-l1" -> new FitCase(name, Bench.reference("examples/a9a"), false, 0, 1e-4);
            case "a9a-both" -> new FitCase(name, Bench.reference("examples/a9a"), false, 3e-5, 1e-4);
            case "phishing" -> new FitCase(name, Bench.reference("examples/phishing"), false, 1e-4, 1e-5);
            case "news20" -> new FitCase(name, Bench.reference("examples/news20.bz2"), true, 1e-2, 0);
            case "sparse-well" -> new FitCase(name, generated(SPARSE), false, 1e-5, 0);
            case "sparse-ill" -> new FitCase(name, generated(SPARSE_ILL), false, 1e-6, 0);
            case "dense" ->
                new FitCase(
                        name,
                        generated("examples --rows 100000 --features 100 --nonzeros 100 --correlation 0.9"),
                        false,
                        1e-6,
                        0);
            case "text" -> new FitCase(name, corpus(name, false), false, 1e-6, 0);
            case "counts" -> new FitCase(name, corpus(name, true), false, 1e-4, 0);
            default -> throw new IllegalArgumentException("there is no case " + name);
        };
    }

    private static Path corpus(String name, boolean raw) throws IOException {
        return TextCorpus.written(Bench.WORK.resolve(name + ".svm"), 200_000, raw);
    }

    static Path generated(String options) throws IOException, InterruptedException {
        return Bench.generated(options).resolve("examples.svm");
    }

    List<Object> options() {
        return List.of("fit --loss", multinomial ? "multinomial" : "logistic", "--l2", l2, "--l1", l1, "--data", data);
    }
}
