//! Knapsack tables, and lists of undominated pairs where a table would be too wide.
