// Single precision halves the memory that a campaign's spectra take.
global using SparseRow = Labeling.Common.SparseRow<float>;
global using SparseRows = Labeling.Common.SparseRows<float>;
