package io.dualgap.traffic.changes;

import io.dualgap.traffic.screening.Conservation;
import io.dualgap.traffic.screening.SlotReadings;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** A slot at which some links' readings stop or resume. The other links tell whether their traffic did too. */
final class GapEdge {
    /** When more links than this go unread at once, it is the poller that failed. */
    private static final int MAX_LINKS = 24;

    /** What may be left over at a node by noise, as a share of its traffic. */
    private static final double LEEWAY = 0.03;

    private final Conservation law;
    private final int links;
    private final List<SlotReadings> slots;
    private final int own;
    private final boolean fewChange;
    private Optional<LoadStep> step = Optional.empty();

    /** {@code slots} are consecutive, and {@code own} is a position among them after the first. */
    GapEdge(Conservation law, int links, List<SlotReadings> slots, int own) {
        this.law = law;
        this.links = links;
        this.slots = slots;
        this.own = own;
        this.fewChange = IntStream.range(0, links)
                        .filter(link -> isUnread(own, link) != isUnread(own - 1, link) && lasts(link))
                        .count()
                <= MAX_LINKS;
    }

    private boolean isUnread(int slot, int link) {
        return Double.isNaN(slots.get(slot).trusted()[link]);
    }

    /** Whether the link's gap on one side of the edge is as long as that side of a step. */
    private boolean lasts(int link) {
        int first = isUnread(own, link) ? own : own - LoadStep.SIDE;
        return first >= 0
                && first + LoadStep.SIDE <= slots.size()
                && IntStream.range(first, first + LoadStep.SIDE).allMatch(slot -> isUnread(slot, link));
    }

    /** Whether, into the gap, other links gain half of the link's load, and its ends show that it stopped. */
    boolean isDetoured(int link) {
        if (!fewChange || !lasts(link)) {
            return false;
        }
        if (step.isEmpty()) {
            step = Optional.of(LoadStep.at(slots, own));
        }
        boolean begins = isUnread(own, link);
        LoadStep into = begins ? step.orElseThrow() : step.orElseThrow().reversed();
        double[] inGap = slots.get(begins ? own : own - 1).trusted();
        double load = into.before()[link];
        double gained = IntStream.range(0, links)
                .filter(other -> into.size(other) > 0 && into.hasStepped(other))
                .mapToDouble(into::size)
                .sum();
        return load > 0
                && gained >= load / 2
                && (bypasses(into, link, law.tails(), law.heads()) || bypasses(into, link, law.heads(), law.tails()))
                && balances(inGap, law.tails()[link], load)
                && balances(inGap, law.heads()[link], load);
    }

    /**
     * At one end of the link, a link beside it gains a good part of its load, or a link in series with it loses that.
     */
    private boolean bypasses(LoadStep into, int link, int[] near, int[] far) {
        double part = into.before()[link] / 10;
        return IntStream.range(0, links)
                .filter(into::hasStepped)
                .anyMatch(other -> (near[other] == near[link] && into.size(other) > part)
                        || (far[other] == near[link] && -into.size(other) > part));
    }

    /** Whether the node can balance with nothing on its unread links. Without its totals it can. */
    private boolean balances(double[] rows, int node, double load) {
        double in = sumAt(rows, law.heads(), node);
        double out = sumAt(rows, law.tails(), node);
        return !(Math.abs(in - out) > load / 4 + LEEWAY * Math.max(in, out));
    }

    private double sumAt(double[] rows, int[] ends, int node) {
        return IntStream.range(0, rows.length)
                .filter(row -> ends[row] == node && (row >= links || !Double.isNaN(rows[row])))
                .mapToDouble(row -> rows[row])
                .sum();
    }
}
