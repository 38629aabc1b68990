/** The names and field formats that a uMesh agent and its host share; docs/umesh.md defines them. */
@NullMarked
package dev.meshcert.umesh.contract;

import org.jspecify.annotations.NullMarked;
