using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static Labeling.Engine.Quads;

namespace Labeling.Engine;

/// <summary>
/// The matrix of a <see cref="Tableau"/>, whose row i holds the change of basic variable i for each unit of each held variable.
/// A box is mostly a pivot or two from its parent, and each pivot needs just one row and one column. So a child shares its
/// parent's matrix and only notes its pivots, each a column times a row, to work into the rows and columns that it asks for.
/// </summary>
/// <remarks>Notes are a stack: a child's are lost when its parent, or another child of that, pivots.</remarks>
internal unsafe struct PivotedMatrix
{
    /// <summary>Past this many notes, a matrix of one's own is quicker.</summary>
    private const int MostNotes = 12;

    /// <summary>
    /// An ion's influence fades by orders of magnitude from peak to peak. Leaving out changes below this keeps a pivot
    /// local, and the certificate would show any harm.
    /// </summary>
    private const double Negligible = 1e-16;

    private nint m, n, count;

    // Each is the entries and then the notes. A note is a column, a row, and a quad that starts with the places of the two.
    private double* entries, own;

    private readonly nint NoteLength => m + n + Width;

    private readonly double* Notes => entries + m * n;

    private readonly double* NextNote => Notes + count * NoteLength;

    /// <summary>Takes the padded size of a new block.</summary>
    public void Resize(int rows, int columns)
    {
        (m, n) = (rows, columns);
        own = null;
    }

    /// <summary>Becomes the block's own matrix.</summary>
    public void Start(Block block)
    {
        double* matrix = entries = Own(block.Arena);
        nint stride = n;
        count = 0;
        Fill(matrix, m * stride, 0);
        foreach (ref readonly var entry in block.Entries)
        {
            matrix[entry.Row * stride + entry.Column] = entry.Value;
        }
    }

    public void Share(in PivotedMatrix parent)
    {
        entries = parent.entries;
        count = parent.count;
    }

    /// <summary>A row, which is valid until the next pivot or the next row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double* Row(int p) => count == 0 ? entries + p * n : Apply(entries + p * n, NextNote + m, p, isRow: true);

    /// <summary>A column, which is valid until the next pivot or the next column.</summary>
    public readonly double* Column(int q)
    {
        double* column = NextNote, from = entries + q;
        for (nint i = 0, stride = n; i < m; i += Width, from += Width * stride)
        {
            At(column + i) = Vector256.Create(from[0], from[stride], from[2 * stride], from[3 * stride]);
        }

        return count == 0 ? column : Apply(column, column, q, isRow: false);
    }

    /// <summary>Swaps basic variable p with held variable q, given the row and the column that were last asked for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Pivot(int p, int q, double* row, Arena arena)
    {
        double* column = NextNote, scaled = column + m;
        double inverse = 1 / row[q];
        var factor = Vector256.Create(-inverse);
        for (nint k = 0; k < n; k += Width)
        {
            At(scaled + k) = At(row + k) * factor;
        }

        (column[p], scaled[q]) = (1, inverse);
        int* places = (int*)(scaled + n);
        (places[0], places[1]) = (p, q);
        if (++count == MostNotes || entries == own)
        {
            WorkInNotes(arena);
        }
    }

    private double* Own(Arena arena) => own is null ? own = arena.Take<double>((int)(m * n + MostNotes * NoteLength)) : own;

    /// <summary>Each pivot empties its row and its column, and adds their product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly double* Apply(double* from, double* to, int place, bool isRow)
    {
        nint length = isRow ? n : m;
        for (double* note = Notes, end = NextNote; note < end; note += NoteLength, from = to)
        {
            int* places = (int*)(note + m + n);
            double* along = isRow ? note + m : note;
            var factor = Vector256.Create((isRow ? note : note + m)[place]);
            var emptied = Vector256.Equals(Vector256.Create(places[isRow ? 0 : 1]), Vector256.Create(place)).AsInt64();
            var distance = Vector256.Create((long)places[isRow ? 1 : 0]) - Vector256<long>.Indices;
            for (nint k = 0; k < length; k += Width, distance -= Vector256.Create((long)Width))
            {
                At(to + k) = Vector256.AndNot(At(from + k), (Vector256.Equals(distance, default) | emptied).AsDouble()) + At(along + k) * factor;
            }
        }

        return to;
    }

    private void WorkInNotes(Arena arena)
    {
        double* note = Notes, end = NextNote, matrix = Own(arena);
        nint stride = n;
        if (entries != matrix)
        {
            Copy(entries, matrix, m * stride);
        }

        for (; note < end; note += NoteLength)
        {
            double* scaled = note + m;
            int q = ((int*)(scaled + stride))[1];
            Fill(matrix + ((int*)(scaled + stride))[0] * stride, stride, 0);
            var largest = Quad.One;
            for (nint k = 0; k < stride; k += Width)
            {
                largest = Vector256.MaxNative(largest, Vector256.Abs(At(scaled + k)));
            }

            // Most rows have no entry in the column, in no pattern that a processor could predict, so they are sifted without a branch.
            var negligible = Vector256.Create(Negligible) / Greatest(largest);
            for (nint first = 0; first < m; first += 64)
            {
                ulong rows = 0;
                for (int i = 0, length = (int)Math.Min(m - first, 64); i < length; i += Width)
                {
                    var part = At(note + first + i);
                    rows |= (ulong)(Vector256.GreaterThan(Vector256.Abs(part), negligible) | Vector256.Equals(part, Quad.One)).ExtractMostSignificantBits() << i;
                }

                for (; rows != 0; rows &= rows - 1)
                {
                    nint i = first + BitOperations.TrailingZeroCount(rows);
                    AddMultiple(note[i], scaled, matrix + i * stride, stride);
                    matrix[i * stride + q] = note[i] * scaled[q];
                }
            }
        }

        entries = matrix;
        count = 0;
    }
}
