(* Lower bounds on a + b cos, in words. They come from the interval arithmetic of the Interval library.

         scale == 2^54, the word that stands for 1 in a mean
    bounds t f == each t.[k] is at most 2 * scale * f k
   table a b M == such bounds on a + b cos (2 pi k / M) *)
From Interval Require Import Specific_bigint Specific_ops Float_full Xreal Basic Interval.
From ExactCG Require Import Prelude Pairing Words Containers.

Module Floats := SpecificFloat BigIntRadix2.
Module I := FloatIntervalFull Floats.

Definition scale : R := IZR (2 ^ 54).
Definition bounds (t : array int) (f : nat -> R) := forall k, (real t.[k] <= 2 * scale * f (natural k))%Re.

Definition precision := Floats.PtoP 70.
Definition exactly := I.fromZ precision.
Definition encloses (i : I.type) (r : R) := contains (I.convert i) (Xreal r).

(* A word at or under the interval. The guess needs no proof, since it is tested. *)
Definition word_under (i : I.type) : int :=
  let guess := of_Z (if Floats.toF (I.lower i) is Basic.Float false m e then Z.shiftl (Zpos m) e else 0%Z) in
  if I.sign_large (I.sub precision i (exactly (to_Z guess))) is (Xeq | Xgt) then guess else 0%uint63.

Local Notation times := (I.mul precision).

Definition one_step (M : nat) := I.div precision (times (exactly 2) (I.pi precision)) (exactly (Z.of_nat M)).

Definition entry (a b : Z) (step : I.type) (k : int) : I.type :=
  let cosine := I.cos precision (times step (exactly (to_Z k))) in
  times (exactly (2 ^ 55)) (I.add precision (exactly a) (times (exactly b) cosine)).

Definition table (a b : Z) (M : nat) : array int :=
  let step := one_step M in tabulate (word M) 0%uint63 (fun k => word_under (entry a b step k)) (map word (iota 0 M)).

Lemma exactly_encloses z : encloses (exactly z) (IZR z).
Proof. exact: I.fromZ_correct. Qed.

Lemma times_encloses i j r s : encloses i r -> encloses j s -> encloses (times i j) (r * s).
Proof. exact: I.mul_correct. Qed.

Lemma over_encloses i j r s : s <> 0%Re -> encloses i r -> encloses j s -> encloses (I.div precision i j) (r / s).
Proof.
move=> s_neq0 has_r has_s; have := I.div_correct precision _ _ _ _ has_r has_s.
by move: (I.div _ _ _) => quotient; rewrite /= /Xdiv' is_zero_false.
Qed.

Lemma word_under_le i r : encloses i r -> (0 <= r)%Re -> (real (word_under i) <= r)%Re.
Proof.
move=> inside r_ge0; rewrite /word_under; move: (of_Z _) => guess.
have := I.sub_correct precision _ _ _ _ inside (exactly_encloses (to_Z guess)).
move: (I.sub _ _ _) => difference; have := I.sign_large_correct difference.
by case: (I.sign_large _) => // sign /sign => [[]|[_]]; rewrite /real /=; lra.
Qed.

Lemma one_step_encloses M : (0 < M)%N -> encloses (one_step M) (2 * PI / INR M).
Proof.
move=> M_gt0; have M_neq0 : IZR (Z.of_nat M) <> 0%Re by apply: not_0_IZR; lia.
have full_turn := times_encloses (exactly_encloses 2) (I.pi_correct precision).
by rewrite INR_IZR_INZ; exact (over_encloses M_neq0 full_turn (exactly_encloses _)).
Qed.

Lemma entry_encloses a b step angle k : encloses step angle ->
  encloses (entry a b step k) (2 * scale * (IZR a + IZR b * cos (angle * INR (natural k)))).
Proof.
rewrite -mult_IZR INR_IZR_INZ -naturalE => /times_encloses /(_ (exactly_encloses (to_Z k))) turned.
have cosine := times_encloses (exactly_encloses b) (I.cos_correct precision _ _ turned).
exact (times_encloses (exactly_encloses (2 ^ 55)) (I.add_correct precision _ _ _ _ (exactly_encloses a) cosine)).
Qed.

Lemma tabulate_bounds size (w : int -> int) ks (f : nat -> R) :
    (forall k, 0 <= 2 * scale * f k)%Re -> (forall k, real (w k) <= 2 * scale * f (natural k))%Re ->
  bounds (tabulate size 0%uint63 w ks) f.
Proof.
pose below k v := (real v <= 2 * scale * f (natural k))%Re.
by move=> f_ge0; exact (@tabulateP _ below size 0%uint63 w ks (fun k => f_ge0 _)).
Qed.

Theorem table_bounds a b M : (0 < M)%N -> (- IZR a <= IZR b <= IZR a)%Re ->
  bounds (table a b M) (fun k => IZR a + IZR b * cos (turn M k))%Re.
Proof.
move=> M_gt0 b_range; have positive k : (0 <= 2 * scale * (IZR a + IZR b * cos (turn M k)))%Re.
  by move: (COS_bound (turn M k)); rewrite /scale /=; nra.
have below k := word_under_le (entry_encloses a b k (one_step_encloses M_gt0)) (positive (natural k)).
exact (tabulate_bounds (word M) (map word (iota 0 M)) positive below).
Qed.
