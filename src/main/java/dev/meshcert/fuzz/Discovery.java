package dev.meshcert.fuzz;

import dev.meshcert.results.TraceEntry;
import java.util.List;

/** A finding, before it has a file. */
record Discovery(Specimen specimen, Symptom symptom, boolean confirmed, List<TraceEntry> trace) {}
