package io.dualgap.driver;

import io.dualgap.InputException;
import io.dualgap.SolveSettings;
import io.dualgap.methods.Problem;
import io.dualgap.methods.Profile;
import io.dualgap.methods.catalogue.Catalogue;
import io.dualgap.methods.catalogue.GeneralMethods;
import io.dualgap.methods.catalogue.Listing;
import io.dualgap.text.Quoted;
import io.dualgap.traffic.trips.RoadMethods;
import java.util.List;

/** The one catalogue from which every job chooses. */
public final class JobMethods {
    public static final Catalogue CATALOGUE = GeneralMethods.CATALOGUE.plus(RoadMethods.CATALOGUE);

    private JobMethods() {}

    /** Finds a method, or refuses it and names those that suit. A road problem takes only the methods for roads. */
    public static <P extends Problem> Listing<? super P> choose(String name, Profile<P> problem) {
        List<String> forRoads = RoadMethods.CATALOGUE.suiting(problem);
        if (forRoads.isEmpty()) {
            return GeneralMethods.CATALOGUE.choose(checked(name, problem), problem);
        }
        String chosen = name.equals(SolveSettings.AUTO) ? forRoads.get(0) : name;
        InputException.require(
                forRoads.contains(chosen),
                "--method " + Quoted.text(name) + " does not solve this model; use one of "
                        + String.join(", ", forRoads));
        return RoadMethods.CATALOGUE.choose(chosen, problem);
    }

    /** Returns the name of a general method that suits some form of a problem, and refuses any other. */
    public static String checked(String name, Profile<?>... forms) {
        GeneralMethods.CATALOGUE.refusal(name, forms).ifPresent(refusal -> {
            throw new InputException("--method " + refusal);
        });
        return name;
    }
}
