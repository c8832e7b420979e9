"""Events and inner steps in words, and the pseudocode that they light."""
