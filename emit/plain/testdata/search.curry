-- A choice calls its continuation for each side.
f :: [Int] -> Int
f ns | even n = n where n = anyOf ns
