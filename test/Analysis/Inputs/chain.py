"""Prints a chain of 100,000 instructions that ends in a skewed add."""
print("define i32 @chain(i32 %v0, i32 %k) {")
for i in range(100_000):
    print(f"  %v{i + 1} = xor i32 %v{i}, %k")
print("  %high = shl i32 %v100000, 8\n  %sum = add i32 %high, %k\n  ret i32 %sum\n}")
