programs += {'bounds': ['bottleneck', 'firing-vector', 'methods', 'patches', 'soundness', 'stiff']}
