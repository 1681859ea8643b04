"""Speed and memory, beside baselines. Each module's ``run(sizes)`` prints Markdown tables."""
