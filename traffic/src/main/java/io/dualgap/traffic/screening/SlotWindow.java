package io.dualgap.traffic.screening;

import java.util.List;

/**
 * A run of slots with the slots around it, for work that looks backward and forward in time.
 *
 * @param slots consecutive, and in order
 * @param first where the run's own begin among them
 * @param end where they end
 */
public record SlotWindow<T>(List<T> slots, int first, int end) {
    public List<T> own() {
        return slots.subList(first, end);
    }
}
