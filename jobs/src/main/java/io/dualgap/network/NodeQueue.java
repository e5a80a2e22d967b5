package io.dualgap.network;

import java.util.Arrays;

/** A four-way heap of nodes by distance. A node may be in it more than once; callers skip the later copies. */
final class NodeQueue {
    private double[] distances = new double[64];
    private int[] nodes = new int[64];
    private int size;

    boolean isEmpty() {
        return size == 0;
    }

    void add(int node, double distance) {
        if (size == nodes.length) {
            nodes = Arrays.copyOf(nodes, 2 * size);
            distances = Arrays.copyOf(distances, 2 * size);
        }
        int hole = size++;
        while (hole > 0 && distances[(hole - 1) >> 2] > distance) {
            hole = fill(hole, (hole - 1) >> 2);
        }
        nodes[hole] = node;
        distances[hole] = distance;
    }

    int removeNearest() {
        int nearest = nodes[0];
        double last = distances[--size];
        int hole = 0;
        for (int first = 1; first < size; first = 4 * hole + 1) {
            int least = first;
            for (int child = first + 1, end = Math.min(first + 4, size); child < end; child++) {
                least = distances[child] < distances[least] ? child : least;
            }
            if (distances[least] >= last) {
                break;
            }
            hole = fill(hole, least);
        }
        fill(hole, size);
        return nearest;
    }

    private int fill(int hole, int from) {
        nodes[hole] = nodes[from];
        distances[hole] = distances[from];
        return from;
    }
}
