// Package hugepage asks Linux to back the first megabytes of the heap with pages of 2 MB.
//
// A short run touches each page of its heap once, and under a hypervisor the fault for a
// page of 4 kB can cost more than the work that is done in it. All here is advice to the
// kernel: where it is refused, or Go lays its heap out otherwise, only time is lost.
//
// Importing the package acts on the whole process, so only the command may.
package hugepage
