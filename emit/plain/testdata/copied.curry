import Data.List (insertBy)
-- insertBy copies the queue, so to change its head copies it too, and it needs no cells.
f :: [Int] -> [Int]
f = foldl step []
 where step queue n = case queue of
         first : rest | n < 0 -> first + n : rest
         _                    -> insertBy (<=) n queue
