package io.dualgap.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A logistic or multinomial problem with an intercept, which every peer can pose. */
record FitCase(String name, Path data, boolean multinomial, double l2, double l1) {
    static final String SPARSE = "examples --rows 500000 --features 100000 --nonzeros 60";

    static final String SPARSE_ILL = SPARSE + " --condition 100 --correlation 0.9";

    /** All of them, if none is named. */
    static List<FitCase> named(List<String> wanted) throws IOException, InterruptedException {
        List<FitCase> all = List.of(
                new FitCase("a9a-l2", Bench.reference("examples/a9a"), false, 3e-5, 0),
                new FitCase("a9a-l1", Bench.reference("examples/a9a"), false, 0, 1e-4),
                new FitCase("phishing", Bench.reference("examples/phishing"), false, 1e-4, 1e-5),
                new FitCase("news20", Bench.reference("examples/news20.bz2"), true, 1e-2, 0),
                new FitCase("sparse-well", generated(SPARSE), false, 1e-5, 0),
                new FitCase("sparse-ill", generated(SPARSE_ILL), false, 1e-6, 0),
                new FitCase(
                        "dense",
                        generated("examples --rows 100000 --features 100 --nonzeros 100 --correlation 0.9"),
                        false,
                        1e-6,
                        0));
        return all.stream()
                .filter(each -> wanted.isEmpty() || wanted.contains(each.name))
                .toList();
    }

    /** The cases with many sparse features. All of them, if none is named. */
    static List<FitCase> sparse(List<String> wanted) throws IOException, InterruptedException {
        return Stream.concat(
                        named(List.of("news20", "sparse-well", "sparse-ill")).stream(),
                        Stream.of(text(false), text(true)))
                .filter(each -> wanted.isEmpty() || wanted.contains(each.name))
                .toList();
    }

    static FitCase text(boolean raw) throws IOException {
        String name = raw ? "counts" : "text";
        return new FitCase(
                name, TextCorpus.written(Bench.WORK.resolve(name + ".svm"), 200_000, raw), false, raw ? 1e-4 : 1e-6, 0);
    }

    static Path generated(String options) throws IOException, InterruptedException {
        return Bench.generated(options).resolve("examples.svm");
    }

    List<Object> options() {
        return List.of("fit --loss", multinomial ? "multinomial" : "logistic", "--l2", l2, "--l1", l1, "--data", data);
    }
}
