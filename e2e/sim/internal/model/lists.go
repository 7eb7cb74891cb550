package model

import "slices"

func find[T any](list []*T, is func(*T) bool) *T {
	if i := slices.IndexFunc(list, is); i >= 0 {
		return list[i]
	}
	return nil
}

// Filter returns a new list of the items that keep accepts.
func Filter[T any](list []T, keep func(T) bool) (kept []T) {
	for _, item := range list {
		if keep(item) {
			kept = append(kept, item)
		}
	}
	return kept
}

func sorted[T any](list []T, compare func(a, b T) int) []T {
	return slices.SortedStableFunc(slices.Values(list), compare)
}

func first[T any](list []T, n int) []T { return list[:min(len(list), max(n, 0))] }

// remember copies what the pointers point to, and returns the function that puts it back.
func remember[T any](list []*T) (restore func()) {
	copies := make([]T, len(list))
	for i, item := range list {
		copies[i] = *item
	}
	return func() {
		for i, item := range list {
			*item = copies[i]
		}
	}
}
