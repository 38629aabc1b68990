package dev.meshcert.fuzz;

import dev.meshcert.play.Symptom;
import dev.meshcert.results.TraceEntry;
import java.util.List;

/** A finding, before it has a file. */
record FailingCase(FuzzCase input, Symptom symptom, boolean confirmed, List<TraceEntry> trace) {}
