using System.Buffers;
using System.Runtime.CompilerServices;

namespace LcpMilp.Numerics;

/// <summary>
/// Approximate minimum degree (Amestoy, Davis and Duff). An eliminated vertex becomes an <i>element</i>, which stands for the clique of
/// its neighbours, so the graph never grows. Vertices with equal neighbours merge into one of greater weight, and go together.
/// </summary>
internal unsafe ref struct MinimumDegree
{
    private const int None = -1;
    private const int Absorbed = 0;
    private const int ListEntriesPerClockCheck = 1 << 16;

    private readonly int order;
    private readonly int eliminable;
    private readonly Node* nodes;
    private readonly int* firstOfDegree;
    private readonly int* firstOfHash;

    /// <summary>The vertices that were merged with one another form a ring.</summary>
    private readonly int* ring;

    private int[] lists;
    private int used;
    private int leastDegree;
    private int remaining;
    private int stamp = 2;

    private MinimumDegree(Graph graph, int eliminable, Node* nodes, int* work)
    {
        (order, remaining, used) = (graph.Order, graph.Order, graph.Start[^1]);
        this.eliminable = eliminable;
        this.nodes = nodes;
        firstOfDegree = work;
        firstOfHash = work + order;
        ring = work + (2L * order);
        new Span<int>(work, 2 * order).Fill(None);
        lists = ArrayPool<int>.Shared.Rent((int)Math.Min(Array.MaxLength, (2L * used) + (2L * order)));
        graph.Neighbours.AsSpan(0, used).CopyTo(lists);
        for (int i = 0; i < order; i++)
        {
            nodes[i] = new Node { Start = graph.Start[i], Length = graph.Degree(i), Degree = graph.Degree(i), Weight = 1, Mark = 1 };
            ring[i] = i;
            Enlist(i);
        }
    }

    /// <summary>The first <paramref name="eliminable"/> vertices in an order with little fill, or null if the solve must stop.</summary>
    /// <param name="graph">The graph. Its other vertices count in the degrees, and are to be eliminated later.</param>
    /// <param name="eliminable">How many vertices to order.</param>
    /// <param name="context">The limits.</param>
    public static int[]? Order(Graph graph, int eliminable, SolveContext context)
    {
        int nodeInts = sizeof(Node) / sizeof(int);
        int[] memory = ArrayPool<int>.Shared.Rent(checked((nodeInts + 3) * graph.Order));
        fixed (int* start = memory)
        {
            var state = new MinimumDegree(graph, eliminable, (Node*)start, start + (nodeInts * graph.Order));
            int[]? sequence = state.Run(context);
            ArrayPool<int>.Shared.Return(state.lists);
            ArrayPool<int>.Shared.Return(memory);
            return sequence;
        }
    }

    private int[]? Run(SolveContext context)
    {
        int[] sequence = new int[eliminable];
        for (int count = 0, sinceCheck = 0; count < eliminable;)
        {
            while (firstOfDegree[leastDegree] == None)
            {
                leastDegree++;
            }

            int pivot = firstOfDegree[leastDegree];
            sinceCheck += leastDegree + 1;
            Eliminate(pivot);
            sequence[count++] = pivot;
            for (int member = ring[pivot]; member != pivot; member = ring[member])
            {
                sequence[count++] = member;
            }

            if (sinceCheck > ListEntriesPerClockCheck)
            {
                sinceCheck = 0;
                if (context.ShouldStop())
                {
                    return null;
                }
            }
        }

        return sequence;
    }

    private void Eliminate(int pivot)
    {
        MakeRoom(Math.Min(nodes[pivot].Degree, remaining));
        if (stamp > int.MaxValue - (3L * order))
        {
            ResetMarks();
        }

        Delist(pivot);
        remaining -= nodes[pivot].Weight;
        nodes[pivot].Weight = 0;
        fixed (int* all = lists)
        {
            FormElement(all, pivot);
            var clique = new Span<int>(all + nodes[pivot].Start, nodes[pivot].Length);
            int largest = MeasureElements(all, clique);
            foreach (int i in clique)
            {
                Prune(all, i, pivot);
            }

            stamp += largest + 1;
            MergeTwins(all, clique);
            SettleDegrees(clique, pivot);
        }
    }

    /// <summary>Gathers the pivot's neighbours, direct or through an element, in a new list. They are marked by a negated weight.</summary>
    private void FormElement(int* all, int pivot)
    {
        Node* p = nodes + pivot;
        int* own = all + p->Start, next = all + used;
        int weight = 0;
        for (int k = 0; k <= p->Elements; k++)
        {
            int* from = own + k, end = own + p->Length;
            if (k < p->Elements)
            {
                Node* element = nodes + own[k];
                from = all + element->Start;
                end = from + element->Length;
                (element->Mark, element->Length) = (Absorbed, 0);
            }

            for (; from < end; from++)
            {
                Node* node = nodes + *from;
                if (node->Weight > 0)
                {
                    weight += node->Weight;
                    node->Weight = -node->Weight;
                    *next++ = *from;
                    Delist(*from);
                }
            }
        }

        (p->Start, p->Length, p->Degree, p->Mark) = (used, (int)(next - all) - used, weight, 1);
    }

    /// <summary>
    /// Leaves in each nearby element's mark the stamp plus its weight outside the clique. Returns a bound on those weights.
    /// </summary>
    private readonly int MeasureElements(int* all, Span<int> clique)
    {
        int largest = 0, now = stamp;
        foreach (int i in clique)
        {
            int negatedWeight = nodes[i].Weight;
            for (int* at = all + nodes[i].Start, end = at + nodes[i].Elements; at < end; at++)
            {
                Node* element = nodes + *at;
                if (element->Mark >= now)
                {
                    element->Mark += negatedWeight;
                }
                else if (element->Mark != Absorbed)
                {
                    element->Mark = now + element->Degree + negatedWeight;
                    largest = Math.Max(largest, element->Degree);
                }
            }
        }

        return largest;
    }

    /// <summary>
    /// Drops from a vertex's list what the new element covers, bounds its degree outside the clique, and files it by a hash.
    /// </summary>
    private void Prune(int* all, int i, int pivot)
    {
        Node* node = nodes + i;
        int* first = all + node->Start, at = first, kept = first;
        long degree = 0;
        uint hash = 0;
        for (int* end = first + node->Elements; at < end; at++)
        {
            Node* element = nodes + *at;
            int outside = element->Mark - stamp;
            if (outside > 0)
            {
                degree += outside;
                hash += (uint)(*kept++ = *at);
            }
            else
            {
                (element->Mark, element->Length) = (Absorbed, 0);
            }
        }

        int elements = (int)(kept - first);
        for (int* end = first + node->Length; at < end; at++)
        {
            int weight = nodes[*at].Weight;
            if (weight > 0)
            {
                degree += weight;
                hash += (uint)(*kept++ = *at);
            }
        }

        if (kept == first && i < eliminable)
        {
            // Nothing but the clique is left around it, so it goes with the pivot at no cost.
            nodes[pivot].Degree += node->Weight;
            remaining += node->Weight;
            Merge(pivot, i);
            return;
        }

        // The list lost the pivot or one of its elements, so there is room for the new element, which goes first.
        *kept = first[elements];
        first[elements] = *first;
        *first = pivot;
        (node->Elements, node->Length, node->Degree) = (elements + 1, (int)(kept - first) + 1, (int)Math.Min(node->Degree, degree));
        node->Previous = (int)(hash % (uint)order);
        if (i < eliminable)
        {
            node->Next = firstOfHash[node->Previous];
            firstOfHash[node->Previous] = i;
        }
    }

    private void MergeTwins(int* all, Span<int> clique)
    {
        foreach (int member in clique)
        {
            if (nodes[member].Weight == 0)
            {
                continue;
            }

            int i = firstOfHash[nodes[member].Previous];
            firstOfHash[nodes[member].Previous] = None;
            for (; i != None && nodes[i].Next != None; i = nodes[i].Next, stamp++)
            {
                Node* node = nodes + i;
                for (int k = 1; k < node->Length; k++)
                {
                    nodes[all[node->Start + k]].Mark = stamp;
                }

                for (int* link = &node->Next; *link != None;)
                {
                    Node* other = nodes + *link;
                    if (other->Length == node->Length && other->Elements == node->Elements && IsAllMarked(all, other))
                    {
                        node->Weight += other->Weight;
                        Merge(i, *link);
                        *link = other->Next;
                    }
                    else
                    {
                        link = &other->Next;
                    }
                }
            }
        }
    }

    private readonly bool IsAllMarked(int* all, Node* node)
    {
        int k = 1;
        while (k < node->Length && nodes[all[node->Start + k]].Mark == stamp)
        {
            k++;
        }

        return k == node->Length;
    }

    private void SettleDegrees(Span<int> clique, int pivot)
    {
        int kept = 0, cliqueWeight = nodes[pivot].Degree;
        foreach (int i in clique)
        {
            Node* node = nodes + i;
            if (node->Weight != 0)
            {
                node->Weight = -node->Weight;
                node->Degree = Math.Min(node->Degree + cliqueWeight, remaining) - node->Weight;
                clique[kept++] = i;
                Enlist(i);
            }
        }

        nodes[pivot].Length = kept;
        used += kept;
    }

    private readonly void Merge(int into, int i)
    {
        (nodes[i].Weight, nodes[i].Length) = (0, 0);
        (ring[into], ring[i]) = (ring[i], ring[into]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Enlist(int i)
    {
        if (i >= eliminable)
        {
            return;
        }

        int degree = nodes[i].Degree, next = firstOfDegree[degree];
        (nodes[i].Next, nodes[i].Previous, firstOfDegree[degree]) = (next, None, i);
        leastDegree = Math.Min(leastDegree, degree);
        if (next != None)
        {
            nodes[next].Previous = i;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void Delist(int i)
    {
        if (i >= eliminable)
        {
            return;
        }

        int next = nodes[i].Next, previous = nodes[i].Previous;
        *(previous == None ? firstOfDegree + nodes[i].Degree : &nodes[previous].Next) = next;
        if (next != None)
        {
            nodes[next].Previous = previous;
        }
    }

    /// <summary>The lists in use never outgrow the graph, so copying them to a fresh array always makes room.</summary>
    private void MakeRoom(int needed)
    {
        if (needed < lists.Length - used)
        {
            return;
        }

        int[] fresh = ArrayPool<int>.Shared.Rent(lists.Length);
        used = 0;
        for (Node* node = nodes; node < nodes + order; node++)
        {
            lists.AsSpan(node->Start, node->Length).CopyTo(fresh.AsSpan(used));
            node->Start = used;
            used += node->Length;
        }

        ArrayPool<int>.Shared.Return(lists);
        lists = fresh;
    }

    private void ResetMarks()
    {
        for (Node* node = nodes; node < nodes + order; node++)
        {
            node->Mark = Math.Min(node->Mark, 1);
        }

        stamp = 2;
    }

    /// <summary>A vertex or an element. All that a visit reads lies in half a cache line.</summary>
    private struct Node
    {
        /// <summary>A vertex lists its elements and then its neighbours; an element lists its vertices.</summary>
        public int Start, Length, Elements;

        /// <summary>How many vertices it stands for: zero for an element, and for a vertex that was merged into another.</summary>
        public int Weight;

        /// <summary>The weight of a vertex's neighbours at most, or that of an element's vertices.</summary>
        public int Degree;

        /// <summary>Links among vertices of one degree. Within the clique: the next vertex of the same hash, and the hash.</summary>
        public int Next, Previous;

        public int Mark;
    }
}
