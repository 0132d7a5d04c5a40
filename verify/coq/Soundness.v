(* If the checker accepts a tree, no algorithm is c-competitive for any c below the tree's ratio. *)
From Coq Require Import Lia Qround.
From Gridbound Require Import Definitions Greedy Checker Sizes Duality.

(* The items per unit of scale, with amounts that are [times] smaller than the tree's. *)
Definition unit_of (X : setting) (times S : Z) : list (Z * Z) := map (fun item => (fst item / times, at_size S (snd item))) (stock X).
Definition divides_amounts (X : setting) (times : Z) : bool := (1 <=? times) && forallb (fun item => fst item mod times =? 0) (stock X).

(* As [no_algorithm_is_competitive], with items in the tree's proportions. *)
Definition beats_all (X : setting) (S : Z) (c : Q) : Prop :=
  forall (A : algorithm) (d : Z), valid (problem_at X S) A -> exists n bins offline, 0 < n /\
    let items := map (at_size S) (@all_items X n) in
    allowed (problem_at X S) items bins /\ packs items bins (run A items [] bins) [] /\ packs items bins offline [] /\
    (c * inject_Z (cost bins offline) + inject_Z d < inject_Z (cost bins (run A items [] bins)))%Q.

Lemma on_some_items X S c : beats_all X S c -> no_algorithm_is_competitive (problem_at X S) c.
Proof. intros H A d Hvalid. destruct (H A d Hvalid) as (n & bins & offline & _ & ?). eauto. Qed.

Lemma on_these_items X S c times (instances : list Z -> Prop) : divides_amounts X times = true ->
  (forall items, in_proportions (unit_of X times S) items -> instances items) ->
  beats_all X S c -> forall A, ~ competitive (problem_at X S) instances A c.
Proof.
  intros [Htimes%Z.leb_le Hdivides]%andb_prop Hinstances H A (d & Hvalid & Hbound).
  destruct (H A (Qceiling d) Hvalid) as (n & bins & offline & Hn & Hallowed & _ & Hoffline & Hmore).
  apply (Qlt_not_le _ _ Hmore). eapply Qle_trans; [apply Hbound; eauto|apply Qplus_le_r, Qle_ceiling].
  apply Hinstances. exists (n * times). split; [nia|]. apply Permutation_refl'.
  change (map (at_size S) (@all_items X n) = flat_map (fun entry => repeat (snd entry) (Z.to_nat (n * times * fst entry))) (unit_of X times S)).
  unfold all_items, unit_of. rewrite forallb_forall in Hdivides.
  rewrite !flat_map_concat_map, concat_map, !map_map. f_equal. apply map_ext_in. intros item E%Hdivides%Z.eqb_eq. cbn [fst snd].
  rewrite <- Z.mul_assoc, <- Z_div_exact_2 by (assumption || lia).
  induction (Z.to_nat _); cbn [repeat map]; congruence.
Qed.

(* The costs that the checker counts are within the wobble of the real ones. *)
Lemma sound_within_wobble X t p S (c : Q) : accepts X t p = true -> first_size X <= S -> wobble X < S ->
  Z.max 0 (Qnum c) * Zpos (denominator X) * (S + wobble X) < numerator X * Zpos (Qden c) * (S - wobble X) -> beats_all X S c.
Proof.
  intros H Hfirst Hwobble Hgap A d Hvalid. apply andb_prop in H as [H Hproves]. apply andb_prop in H as [Hsetting Hunmarked].
  assert (Hsuits : suits X S) by (repeat split; assumption).
  set (q := Zpos (denominator X)) in *. set (n := Z.abs (d * Zpos (Qden c) * q) + 1).
  destruct (proves_spec Hsuits A Hvalid n ltac:(lia) p t Hproves (unmarked_obeys A n t Hunmarked []))
    as (bins & offline & k & Hallowed & Honline & Hoffline & Hk & Hopt & Halg).
  exists n, bins, offline. split; [lia|]. cbv zeta. do 3 (split; [eassumption|]). unfold Online.paid in Halg. fold q in Halg.
  set (alg := cost bins (run _ _ _ _)) in *. set (opt := cost bins offline) in *. clearbody alg opt.
  unfold Qlt, Qplus, Qmult, inject_Z. cbn [Qnum Qden]. rewrite !Pos.mul_1_r, !Z.mul_1_r.
  set (den := Zpos (Qden c)) in *. set (num := Z.max 0 (Qnum c)) in *.
  assert (0 < q /\ 0 < den /\ 0 <= num /\ Qnum c <= num /\ d * den * q < k /\ 0 < k) as (Hq & Hden & Hnum & Hle & Hd & Hk0)
    by (subst q den num n; lia).
  clear - Hgap Hopt Halg Hq Hden Hnum Hle Hd Hk0. clearbody q den num.
  assert (B1 : Qnum c * opt <= num * ((S + wobble X) * k)) by (transitivity (num * opt); nia).
  apply (Z.mul_le_mono_nonneg_l _ _ q) in B1; [|lia]. apply (Z.mul_le_mono_nonneg_l _ _ den) in Halg; [|lia].
  apply Zlt_le_succ, (Z.mul_le_mono_nonneg_l _ _ k) in Hgap; [|lia]. apply (Z.mul_lt_mono_pos_l q); lia.
Qed.

Lemma gap_below X t p (c : Q) : accepts X t p = true -> (c < ratio X)%Q ->
  0 <= wobble X /\ 0 <= Z.max 0 (Qnum c) * Zpos (denominator X) < numerator X * Zpos (Qden c).
Proof. unfold accepts, setting_ok, Qlt, ratio. cbn [Qnum Qden]. intros. conjuncts. nia. Qed.

(* For one S, each size is written as a multiple of 1. *)
Lemma beats_for_one_size X t p : accepts X t p = true -> first_size X = 1 -> wobble X = 0 ->
  forall c : Q, (c < ratio X)%Q -> beats_all X 1 c.
Proof.
  intros H Hfirst Hwobble c Hc. pose proof (gap_below X t p c H Hc).
  apply (sound_within_wobble X t p); auto; rewrite ?Hwobble; lia.
Qed.

(* S, and with it M, is fixed before the algorithm and the additive constant. *)
Lemma beats_in_the_limit X t p : accepts X t p = true ->
  forall c : Q, (c < ratio X)%Q -> exists S0, forall S, S0 <= S -> beats_all X S c.
Proof.
  intros H c Hc. destruct (gap_below X t p c H Hc) as (Hwobble & Hgap).
  set (low := Z.max 0 (Qnum c) * Zpos (denominator X)) in *. set (high := numerator X * Zpos (Qden c)) in *.
  exists (Z.max (first_size X) (wobble X * (low + high) + wobble X + 1)). intros S HS.
  assert (0 <= wobble X * (low + high)) by (clearbody low high; nia).
  apply (sound_within_wobble X t p); auto; try lia. fold low high. clearbody low high.
  assert (S <= (high - low) * S) by nia. lia.
Qed.

Theorem sound_for_one_size X t p : accepts X t p = true -> first_size X = 1 -> wobble X = 0 ->
  forall c : Q, (c < ratio X)%Q -> no_algorithm_is_competitive (problem_at X 1) c.
Proof. eauto using on_some_items, beats_for_one_size. Qed.

Theorem sound_in_the_limit X t p : accepts X t p = true ->
  forall c : Q, (c < ratio X)%Q -> exists S0, forall S, S0 <= S -> no_algorithm_is_competitive (problem_at X S) c.
Proof. intros H c Hc. destruct (beats_in_the_limit X t p H c Hc) as [S0 ?]. eauto using on_some_items. Qed.

(* A bound in the tree's proportions is also one in any proportion. *)
Definition instances_of (X : setting) (times : Z) (any : bool) (S : Z) : list Z -> Prop :=
  if any then any_proportion else in_proportions (unit_of X times S).

Theorem forced_for_one_size X t p times any : accepts X t p = true -> divides_amounts X times = true -> first_size X = 1 -> wobble X = 0 ->
  forall c : Q, (c < ratio X)%Q -> forall A, ~ competitive (problem_at X 1) (instances_of X times any 1) A c.
Proof. intros. apply (on_these_items X 1 c times); eauto using beats_for_one_size. now destruct any. Qed.

Theorem forced_in_the_limit X t p times any : accepts X t p = true -> divides_amounts X times = true ->
  forall c : Q, (c < ratio X)%Q -> exists S0, forall S, S0 <= S -> forall A, ~ competitive (problem_at X S) (instances_of X times any S) A c.
Proof.
  intros H Htimes c Hc. destruct (beats_in_the_limit X t p H c Hc) as [S0 Hbeats]. exists S0. intros S HS.
  apply (on_these_items X S c times); auto. now destruct any.
Qed.
