-- Bindings and accumulators are computed at once, not delayed.
f :: Int -> Int
f n = go n 0
 where go k acc = let next = if even k then k `div` 2 else k - 1
                  in if k <= 0 then acc else go next (acc + 1)
