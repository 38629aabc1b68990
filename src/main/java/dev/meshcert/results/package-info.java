/** What a run found, as results.json stores it, and the rules that turn scenarios into verdicts. */
@NullMarked
package dev.meshcert.results;

import org.jspecify.annotations.NullMarked;
