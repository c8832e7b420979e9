"""The words: narration, inner steps, claims, questions, lessons and examples."""
